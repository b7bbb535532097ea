"""Models from the files of other tools. Each importer makes a `Draft`, which `writer` turns into text."""
