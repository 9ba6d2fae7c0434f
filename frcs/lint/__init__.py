"""Judge a layout: the rules, their settings and the forms that findings are printed in."""
