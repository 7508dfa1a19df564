# The preset `printed`: PDMS cast on a mould from a desktop resin printer, with pixels of about 50 um.
version: 1
channel: {width: 500, depth: 400, spacing: 600, stub: 600, min_width: 300}
port: {radius: 750, pitch: 4000}  # for a 1.5 mm punch
mixer: {bends: 2, bend_length: 2500, bend_spacing: 600, time_ms: 1500, window_ms: 20}
droplet: {volume_nl: 250, speed_um_per_ms: 10, split_error: 1%}  # 2.5 widths long
chip: {spacing: 1000}
