"""Running the tests of a built package, recording their results, and testvoc."""
