"""The frame of the window: menus, bars, commands, and the arrangement of its parts."""
