"""One reader for each kind of workbook. `tables.workbook` chooses among them."""
