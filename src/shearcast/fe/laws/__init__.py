"""Material laws, which know no mesh."""
