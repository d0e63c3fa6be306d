"""From the bytes of a workbook to cells, and from cells to rows under a header."""
