"""Tables of required parameters, and a layout measured against one."""
