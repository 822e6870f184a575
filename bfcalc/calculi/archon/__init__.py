"""Archon: direct reflection on terms with binders (Carette and Stump, PEPM 2012)."""
