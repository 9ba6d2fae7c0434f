"""Layouts as spreadsheets: CSV, TSV, XLSX, XLS and ODS.

`cells` and `workbooks` give tables of text, `columns` finds what their headings mean, `rows` reads
each row, and `grouping` makes parameters of rows. `reader` hands those to the YAML reader, so a
sheet means what the same keys mean there. These are imported when they are needed.
"""
