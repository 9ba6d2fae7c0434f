"""Series to CSV and Parquet files, for one recording or a fleet; and values from CSV."""
