# The default technology, which is built into mixsynth. A file of your own overrides any of it.
# Lengths are micrometres unless they have a unit.
version: 1
channel: {width: 400, depth: 250, spacing: 600, stub: 600}
port: {radius: 700, dead_volume: 20 uL}  # a needle and 30 cm of tube of 0.25 mm bore
mixer: {bends: 2, bend_length: 2000, bend_spacing: 600, time_ms: 1500, window_ms: 20}
droplet: {volume_nl: 100, speed_um_per_ms: 10, split_error: 1%, dispense_error: 1%}
chip: {spacing: 1000}  # between components; max_width and max_height are optional

# A routed chip has more keys. Some follow from those above, so they stand here only as comments.
# channel: {min_width: 200, ballast: 30000}  # half the width; 75 widths
# port: {pitch: 3000}
# via: {radius: 400, length: 250}            # the channel's width; its depth
# carrier: {viscosity_mpa_s: 5}              # thin silicone oil; light mineral oil has about 30
# droplet: {period_ms: 400}                  # the time of four droplet lengths, or a multiple that the router chooses
# chip: {margin: 2000, layers: 2}            # substrate is optional
