"""Random well-typed programs, which must print the same however they are compiled."""
