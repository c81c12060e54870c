"""Any user's file to rows and typed cells, before anything is known of what the rows stand for."""
