"""Files to hand on: report, workbook, series and frequency table."""
