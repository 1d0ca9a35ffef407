"""What every layer needs: errors, reading text and XML, safe writing, running programs."""
