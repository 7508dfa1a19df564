"""A bar chart as SVG."""

COLOURS = ("#225ea8", "#e08214")


def bar_chart(title: str, measures: list[str], bars: dict[str, list[float]]) -> str:
    scale = 440 / max(max(values) for values in bars.values())
    height = 60 + 40 * len(bars)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="600" height="{height}" font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>', f'<text x="10" y="22" font-weight="bold">{title}</text>']
    for i, measure in enumerate(measures):
        parts.append(f'<rect x="{90 + 90 * i}" y="33" width="12" height="12" fill="{COLOURS[i]}"/><text x="{107 + 90 * i}" y="44">{measure}</text>')
    for row, (name, values) in enumerate(bars.items()):
        top = 58 + 40 * row
        parts.append(f'<text x="82" y="{top + 20}" text-anchor="end">{name}</text>')
        for i, value in enumerate(values):
            parts.append(f'<rect x="90" y="{top + 16 * i}" width="{value * scale:.0f}" height="15" fill="{COLOURS[i]}"/>'
                         f'<text x="{95 + value * scale:.0f}" y="{top + 16 * i + 12}">{value:.2f}</text>')
    return "\n".join(parts) + "\n</svg>\n"
