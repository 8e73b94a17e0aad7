"""What the input means, before anything is solved: a rule's scope, a backup's terms, an average's weights, today."""
