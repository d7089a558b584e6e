# The core does not depend on Kotlin, so it knows Unit in a stored cache key by its name.
-keepnames class kotlin.Unit
