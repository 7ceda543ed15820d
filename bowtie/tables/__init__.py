"""The one reader of users' tables: .xlsx, .xlsm, .xls, .ods, CSV and TSV.

`bowtie.tables.writing` is its counterpart, and is imported apart because it loads openpyxl.
"""

from bowtie.tables.date_column import date_order
from bowtie.tables.dates import DateOrder
from bowtie.tables.reading import read_sheets, table_files
from bowtie.tables.sheet import Cell, Sheet, Unusable
from bowtie.tables.table import Row, Table, find_table, find_tables, heading_key

__all__ = [
    "Cell",
    "DateOrder",
    "Row",
    "Sheet",
    "Table",
    "Unusable",
    "date_order",
    "find_table",
    "find_tables",
    "heading_key",
    "read_sheets",
    "table_files",
]
