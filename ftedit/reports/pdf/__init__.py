"""Pages for PDF files and printers. Lengths are in 1/96 inch."""
