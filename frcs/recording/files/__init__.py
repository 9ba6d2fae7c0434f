"""The bytes of a recording: one file, an archive, or numbered segments."""
