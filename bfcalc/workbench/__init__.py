"""What every calculus gets: sessions, commands, traces and pictures. Nothing here prints."""
