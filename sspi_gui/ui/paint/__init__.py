"""Pictures drawn on a Surface, so that the screen and every export show the same thing."""
