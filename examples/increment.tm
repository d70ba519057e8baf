# Adds one to a binary number. Try: rosser step --tape 1011 increment.tm
right 0 -> 0 R right
right 1 -> 1 R right
right _ -> _ L carry
carry 1 -> 0 L carry
carry 0 -> 1 L done
carry _ -> 1 L done
