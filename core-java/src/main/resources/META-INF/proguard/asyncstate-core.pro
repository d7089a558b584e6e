# The core does not depend on Kotlin, so it knows Unit in a stored cache key by its name.
-keepnames class kotlin.Unit

# A state's toString begins with the name of its class, which takes the InnerClasses attribute.
-keepnames class dev.asyncstate.AsyncState
-keepnames class * extends dev.asyncstate.AsyncState
-keepattributes InnerClasses,EnclosingMethod
