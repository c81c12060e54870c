"""Pages that open offline in a browser, and the file that a driver's page hands back."""
