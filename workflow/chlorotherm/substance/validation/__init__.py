"""Is this input sane? Every judgement of a substance's folder is made here."""
