"""What an audit shows: its page, its text, its list of findings and its marked copies."""
