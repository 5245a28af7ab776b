"""What a picture holds and where, without Qt. The screen and every export draw the same picture on a Surface."""
