# Narrow channels and small droplets, on a 75 x 50 mm slide.
version: 1
channel: {width: 100, depth: 100, spacing: 150, stub: 200}
port: {radius: 400}
mixer: {bends: 3, bend_length: 800, bend_spacing: 150, time_ms: 300, window_ms: 10}
droplet: {volume_nl: 2, speed_um_per_ms: 10, split_error: 2%}
chip: {spacing: 400, max_width: 75000, max_height: 50000}
