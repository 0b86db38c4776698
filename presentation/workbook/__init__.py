"""A workbook whose formulas lead from the data to the TI, for an auditor to recheck without us."""
