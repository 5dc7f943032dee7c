(DEFINE LOUD 'Folded)
