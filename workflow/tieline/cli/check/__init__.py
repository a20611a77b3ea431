"""`tieline check`: every input error at once. It fits nothing and writes nothing."""
