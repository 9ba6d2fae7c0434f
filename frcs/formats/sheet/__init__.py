"""Layouts as spreadsheets: CSV, TSV, XLSX, XLS and ODS.

Every cell that is not empty is read, is plainly prose, or gets a finding.

`cells` and `workbooks` give each sheet as a person sees it. `tables` finds the tables in it,
`columns` settles what their headings mean, and `body` sorts their rows. `rows` reads one row by the
closed lists of `locations`, `numbers` and `codings`, and `grouping` makes parameters of rows.
`entries` hands those to the YAML reader, so a sheet means what the same keys mean there.
"""
