"""What Coleta needs from the operating system."""
