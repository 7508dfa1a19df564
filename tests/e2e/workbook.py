"""Makes a workbook from text with tabs between its cells."""
import io
import re
import zipfile

import openpyxl


def workbook(text):
    """A cell may have its number format after a bar, as `500|0.0`. One that starts with `<c` is its own XML."""
    book, saved, raw = openpyxl.Workbook(), io.BytesIO(), []
    for line in text.splitlines():
        book.active.append([None])
        for column, entry in enumerate(line.split("\t"), 1):
            cell = book.active.cell(book.active._current_row, column)
            value, _, shown = entry.partition("|")
            if value.startswith("<c"):
                raw.append((cell.coordinate, value))
            cell.value = float(value) if re.fullmatch(r"[\d.]+", value) and not shown.startswith("@") else value or None
            cell.number_format = shown or "General"
    book.save(saved)
    patched = io.BytesIO()
    with zipfile.ZipFile(saved) as parts, zipfile.ZipFile(patched, "w") as archive:
        for name in parts.namelist():
            xml = parts.read(name).decode()
            for address, own in raw:
                start = xml.find(f'<c r="{address}"')
                if start >= 0:
                    xml = f'{xml[:start]}<c r="{address}"{own[2:]}{xml[xml.index("</c>", start) + 4:]}'
            archive.writestr(name, xml)
    return patched.getvalue()
