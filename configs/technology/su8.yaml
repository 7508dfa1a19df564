# The preset `su8`: soft lithography, with PDMS cast on an SU-8 mould from a film mask.
version: 1
channel: {width: 100, depth: 100, spacing: 150, stub: 200, min_width: 50}
port: {radius: 500, pitch: 3000}  # for a 1 mm punch
via: {radius: 150}                # leaves 100 um for aligning two layers by hand
mixer: {bends: 3, bend_length: 800, bend_spacing: 150, time_ms: 300, window_ms: 10}
droplet: {volume_nl: 2.5, speed_um_per_ms: 10, split_error: 1%}  # 2.5 widths long
chip: {spacing: 400}
