"""A site's tables once they are read: gathered from every file, and matched to logs and judgements."""
