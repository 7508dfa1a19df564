"""Workbooks as openpyxl saves them, and with their XML as other programs write it."""
import datetime
import json
import zipfile
from fractions import Fraction

import openpyxl
from product import ProductTest

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def relations(*targets):
    return "<Relationships>" + "".join(f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{part}"/>' for kind, part in targets) + "</Relationships>"


class Workbooks(ProductTest):
    def save(self, rows, change=lambda sheet: None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(self.folder / "t.xlsx")

    def pack(self, rows, strings=""):
        """With prefixes, no addresses and parts in unusual places, all of which the standard allows."""
        with zipfile.ZipFile(self.folder / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as file:
            file.writestr("_rels/.rels", relations(("officeDocument", "/b/book.xml")))
            file.writestr("b/book.xml", '<x:workbook><x:sheets><x:sheet name="S" r:id="worksheet"/></x:sheets></x:workbook>')
            file.writestr("b/_rels/book.xml.rels", relations(("worksheet", "../one.xml"), ("sharedStrings", "words.xml")))
            file.writestr("b/words.xml", f"<sst><si><t>Conc (uM)</t></si>{strings}</sst>")
            cells = "".join(f"<x:row>{row}</x:row>" for row in ['<x:c t="s"><x:v>0</x:v></x:c>', *rows])
            file.writestr("one.xml", f"<x:worksheet><x:sheetData>{cells}</x:sheetData></x:worksheet>")

    def spec(self, more=""):
        return f"job: dilute\nstock: 1 mM\nunit: uM\ntolerance: 20%\ntargets: {{file: t.xlsx{more}}}\n"

    def targets(self, more=""):
        answer = self.synth(self.spec(more))
        self.notices = " ".join(answer["notices"])
        return [Fraction(target["requested"]) for target in answer["targets"]]

    def refusal(self, more=""):
        (error,) = self.synth(self.spec(more), exit=2)["errors"]
        return f"{error['line']}:{error['column']} {error['message']}"

    def test_numbers_are_read_as_typed(self):
        self.pack(["<c><v>100.09999999999999</v></c>", "<c><v>1.125E2</v></c>", "<c><f>A2*3</f><v>300.29999999999995</v></c>",
                   '<c t="str"><f>x</f><v>1 in 4</v></c>', '<c t="inlineStr"><is><t>62,5</t></is></c>', '<c t="s"><v>1</v></c>'],
                  '<si><r><t>2×10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r><rPh><t>9</t></rPh></si>')
        self.assertEqual(self.targets(), [Fraction(value) for value in ("100.1", "112.5", "300.3", "250", "62.5", "200")])

    def test_formats_give_percentages_and_units(self):
        def change(sheet):
            sheet["A2"].number_format = '0.0" mM"'
            sheet["A3"].number_format = '"1:"0'
            sheet["A4"].number_format = "[Red]#,##0_);(#,##0)"
            sheet["B2"].number_format = "0%"
        self.save([["Conc", "Tolerance"], [0.25, 0.07], [8], [500.125]], change)
        self.assertEqual(self.targets(), [250, 125, Fraction("500.125")])
        self.assertEqual(json.loads(self.read("job.netlist.json"))["summary"]["targets"][0]["tolerance"], 0.07)

    def save_formatted(self, value, code):
        self.save([["Conc"], [value]], lambda sheet: setattr(sheet["A2"], "number_format", code))

    def test_a_format_is_understood_wholly(self):
        for value, code, meant in [(500, "0[$ nM-409]", "0.5"), (500, r"0\ \n\M", "0.5"), (500, '[<1]0.0" mM";0" nM"', "0.5"), (0.5, '[<1]0.0" mM";0" nM"', "500"),
                                   (0, '0" nM";-0;"-"??', "0"), ("500", '0;0;0;@" nM"', "0.5"), ("500", '0" nM"', "500"), (500, '0" nM";@', "0.5"),
                                   (500, '_-[$-407]* # ##0_€_-', "500"), (0.25, "# ?/4", "0.25"), (500, '0.0E+00"\u00a0nM"', "0.5"), (500, '[Color10]General" nM"', "0.5")]:
            with self.subTest(code):
                self.save_formatted(value, code)
                self.assertEqual(self.targets(), [Fraction(meant)])

    def test_or_it_is_refused(self):
        for code in ("0,", '0.0,," M"', '0"."00', ";;;", "0%%", "[Odd]0", '[>1000]0;[<1]0', '"high"'):
            with self.subTest(code):
                self.save_formatted(500, code)
                self.assertIn("format shows another value", self.refusal())

    def test_built_in_formats_of_other_locales(self):
        self.save([["Conc", "Tolerance"], [500, 0.07]], lambda sheet: setattr(sheet["B2"], "number_format", "0%"))
        with zipfile.ZipFile(self.folder / "t.xlsx") as file:
            parts = {name: file.read(name) for name in file.namelist()}
        for number in (67, 72):
            with zipfile.ZipFile(self.folder / "t.xlsx", "w") as file:
                for name, xml in parts.items():
                    file.writestr(name, xml.replace(b'numFmtId="9"', b'numFmtId="%d"' % number))
            if number == 67:
                self.assertEqual(self.synth(self.spec())["targets"][0]["tolerance"], 0.07)
            else:
                self.assertIn("date or a time", self.refusal())

    def test_the_font_of_a_whole_cell_counts(self):
        def change(sheet):
            sheet["B2"].font = openpyxl.styles.Font(name="Symbol")
            sheet["A3"].font = sheet["B3"].font = openpyxl.styles.Font(strike=True)
        self.save([["Conc", "Unit"], [50, "m"], [70, "mM"]], change)
        self.assertIn("µ", self.refusal())
        self.save([["Conc", "Unit"], [50, None], [70, "mM"]], change)
        self.assertEqual(self.targets(), [50])
        self.assertIn("struck text '70'", self.notices)

    def test_symbols_exponents_and_escapes_in_runs(self):
        symbol = '<r><rPr><rFont val="Symbol"/></rPr><t>%s</t></r>'
        self.pack([f'<c t="inlineStr"><is>{runs}</is></c>' for runs in (
            f"<r><t>1000</t></r>{symbol % '´'}<r><t>10</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>-1</t></r>", f"<r><t>50 </t></r>{symbol % 'm'}<r><t>M</t></r>", "<t>25_x0020__xF06D_M_x000D_</t>",
            '<r><t>1</t></r><r><rPr><strike val="0"/></rPr><t>0</t></r><r><rPr><strike/></rPr><t>0</t></r>')])
        self.assertEqual(self.targets(), [100, 50, 25, 10])

    def test_a_merged_unit_holds_for_its_rows(self):
        self.save([["Conc", "Unit"], [0.5, "mM"], [0.25]], lambda sheet: sheet.merge_cells("B2:B3"))
        self.assertEqual(self.targets(), [500, 250])

    def test_a_sheet_is_chosen(self):
        def change(sheet):
            other = sheet.parent.create_sheet("Doses in mM")
            other["C4"], other["C5"] = "Conc", 0.25
            sheet.row_dimensions[2].hidden = True
        self.save([["Conc"], [500]], change)
        self.assertEqual(self.targets(), [500])
        self.assertRegex(self.notices, "Row 2 .* hidden.*2 sheets, 'Sheet' was read")
        self.assertEqual(self.targets(", sheet: doses in mm"), [250])
        self.assertEqual(self.targets(", sheet: 2"), [250])
        self.assertIn("did you mean 'Sheet'", self.refusal(", sheet: Shet"))

    def test_errors_name_the_cell(self):
        for value, cause in [("0.2o", "'0.2o'"), ("=1+1", "no saved result"), ("#DIV/0!", "holds an error"),
                             (datetime.time(1, 10), "date or a time"), (datetime.date(2024, 1, 4), "date or a time")]:
            with self.subTest(value):
                self.save([[], ["Name", "Date", "Conc"], ["a", datetime.date(2024, 1, 1), value]])
                self.assertRegex(self.refusal(), f"^3:3 cell C3 of sheet 'Sheet': .*{cause}")

    def test_a_file_that_cannot_be_read_is_refused(self):
        self.pack(["<c><v>1</v></c>"])
        whole = (self.folder / "t.xlsx").read_bytes()
        for content, cause in [(whole[:-30], "damaged"), (b"\xd0\xcf\x11\xe0" + whole, r"\.xls")]:
            (self.folder / "t.xlsx").write_bytes(content)
            self.assertRegex(self.refusal(), cause)
        self.pack(['<c r="A9999999"><v>1</v></c>'])
        self.assertIn("outside its sheet", self.refusal())

    def test_a_workbook_past_a_limit_is_refused(self):
        self.pack([" " * (65 << 20)])
        self.assertIn("limit of 64 MB", self.refusal())
        self.pack([f'<c r="XFD{row}"><v>1</v></c>' for row in range(2, 100)])
        self.assertIn("limit of", self.refusal())
        self.pack(['<c t="s"><v>1</v></c>'] * 20, f"<si><t>{'x' * (1 << 20)}</t></si>")
        self.assertIn("limit of 16 MB", self.refusal())
