"""Check the parameters that have a quantity against each other, by the physics of flight.

1. `measured` reduces each to one healthy value a second, and `plausibility` judges it alone.
2. `results` puts the relations of `equations` and `bounds` to them.
3. `isolation` finds the suspects where one fails, and `confirmation` what the rest are shown to be.
4. `proposals` looks for the one change that would set a suspect right.
"""
