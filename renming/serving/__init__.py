"""Running the site: several processes, each a waitress server on the one socket."""
