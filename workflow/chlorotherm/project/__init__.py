"""Where things lie: paths, hashes, atomic files, and making or upgrading a project."""
