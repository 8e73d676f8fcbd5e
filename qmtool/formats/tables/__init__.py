"""Truth tables: CSV as spreadsheets and Digital save it, and Logisim's text."""
