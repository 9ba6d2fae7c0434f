"""Series to and from tables and their files, for one recording or a fleet."""
