# A TypeReference reads its type from its generic superclass. R8 in full mode keeps that signature
# only if a rule names both classes.
-keepattributes Signature
-keep,allowobfuscation,allowshrinking class com.fasterxml.jackson.core.type.TypeReference
-keep,allowobfuscation,allowshrinking class * extends com.fasterxml.jackson.core.type.TypeReference
