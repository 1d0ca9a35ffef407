"""The words of a text that a language or pair lacks, ranked by what each would gain."""
