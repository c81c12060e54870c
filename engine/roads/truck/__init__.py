"""From the roads' tags to what one truck may drive."""
