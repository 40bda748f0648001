# Writes foreign-workbook.xlsx: a workbook from another program, with things that QF keeps and things that it cannot.
import datetime
import pathlib

import openpyxl
from openpyxl.chart import LineChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.workbook.defined_name import DefinedName

book = openpyxl.Workbook()
sheet = book.active
sheet.title = "Bob's data"
sheet.append(["date", "price", "note"])
for day, price in enumerate([100.5, 101.25, 99.75]):
    sheet.append([datetime.date(2024, 1, 2 + day), price])
sheet["C2"] = "=not a formula"
sheet["C2"].data_type = "s"
sheet["C3"] = "007"
sheet["C4"] = "#N/A"
sheet["E1"] = "=SUM(Prices)*Rate"
sheet["E2"] = '=_xldudf_QF_BS_PRICE("call",B2,100,1,Rate,0.2)'
sheet["E3"] = "=_xlfn.STDEV.S(B2:B4)"
sheet["E4"] = '=BDP("DAX Index","PX_LAST")'
sheet["E5"] = "=[1]Other!A1"
sheet["A7"] = "Merged"
sheet.merge_cells("A7:B7")
sheet["A1"].font = Font(bold=True, color="FF0F6CBD", name="Calibri", size=11)
sheet["A1"].fill = PatternFill("solid", fgColor="FFFFF4CE")
sheet["A1"].alignment = Alignment(horizontal="center")
sheet["A1"].border = Border(bottom=Side("double", color="FF000000"))
sheet["B2"].number_format = "#,##0.00"
sheet["B2"].comment = Comment("A note", "QF")
sheet.column_dimensions["A"].width = 20
sheet.freeze_panes = "A2"
sheet.conditional_formatting.add("B2:B4", CellIsRule(operator="lessThan", formula=["100"], font=Font(bold=True)))
chart = LineChart()
chart.add_data(Reference(sheet, min_col=2, min_row=1, max_row=4), titles_from_data=True)
sheet.add_chart(chart, "G2")

hidden = book.create_sheet("Settings")
hidden["A1"] = 0.03
hidden.sheet_state = "hidden"
for name, reference in {"Rate": "Settings!$A$1", "Prices": "'Bob''s data'!$B$2:$B$4"}.items():
    defined = DefinedName(name, attr_text=reference)
    (book.defined_names.add if hasattr(book.defined_names, "add") else book.defined_names.append)(defined)
book.save(pathlib.Path(__file__).with_suffix(".xlsx"))
