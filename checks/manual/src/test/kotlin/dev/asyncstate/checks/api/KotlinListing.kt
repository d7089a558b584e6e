package dev.asyncstate.checks.api

import com.tngtech.archunit.core.domain.JavaAnnotation
import com.tngtech.archunit.core.domain.JavaClass
import com.tngtech.archunit.core.domain.JavaEnumConstant
import kotlin.metadata.ClassKind
import kotlin.metadata.KmClass
import kotlin.metadata.KmClassifier
import kotlin.metadata.KmDeclarationContainer
import kotlin.metadata.KmFunction
import kotlin.metadata.KmProperty
import kotlin.metadata.KmType
import kotlin.metadata.KmTypeParameter
import kotlin.metadata.KmValueParameter
import kotlin.metadata.KmVariance
import kotlin.metadata.Visibility
import kotlin.metadata.declaresDefaultValue
import kotlin.metadata.isDefinitelyNonNull
import kotlin.metadata.isInline
import kotlin.metadata.isNullable
import kotlin.metadata.isReified
import kotlin.metadata.isSuspend
import kotlin.metadata.isVar
import kotlin.metadata.jvm.KotlinClassMetadata
import kotlin.metadata.jvm.annotations
import kotlin.metadata.jvm.signature
import kotlin.metadata.kind
import kotlin.metadata.modality
import kotlin.metadata.visibility

private val FUNCTION = Regex("Function\\d+")
private val VISIBLE = setOf(Visibility.PUBLIC, Visibility.PROTECTED)
private val PROMISED_ANNOTATIONS = setOf("Composable", "PublishedApi", "Deprecated")

/**
 * Prints what a Kotlin class or file offers, or the empty text if it offers nothing. It reads Kotlin's metadata, since
 * bytecode shows `internal` as public and has no parameter names or defaults.
 */
fun kotlinListing(type: JavaClass): String =
    when (val metadata = KotlinClassMetadata.readStrict(type.getAnnotationOfType(Metadata::class.java))) {
        is KotlinClassMetadata.Class -> classListing(type, metadata.kmClass)

        is KotlinClassMetadata.FileFacade ->
            members(type, metadata.kmPackage, Types()).let { if (it.isEmpty()) "" else block("file ${type.name}", it) }

        else -> ""
    }

private fun classListing(type: JavaClass, declared: KmClass): String {
    val hiddenOuter = type.enclosingClass.map { kotlinListing(it).isEmpty() }.orElse(false)
    if (declared.visibility !in VISIBLE || hiddenOuter) return ""
    val types = Types(declared.typeParameters)
    val kind = if (declared.kind ==
        ClassKind.CLASS
    ) {
        "${declared.modality} class"
    } else {
        declared.kind.name.replace('_', ' ')
    }
    val header = "${kind.lowercase()} ${type.name}${types.declare(declared.typeParameters)} : " +
        declared.supertypes.joinToString { types.name(it) }
    val constructors = declared.constructors.filter { it.visibility in VISIBLE }
        .map { "constructor" + types.parameters(it.valueParameters) }
    return block(header, declared.kmEnumEntries.map { it.name } + constructors + members(type, declared, types))
}

private fun block(header: String, lines: List<String>) = "$header\n" + lines.joinToString("") { "  $it\n" } + "\n"

private fun members(type: JavaClass, container: KmDeclarationContainer, types: Types): List<String> =
    container.properties.filter { it.visibility in VISIBLE }.map { property(it, types) }.sorted() +
        container.functions.mapNotNull { each -> function(type, each, types)?.let { each.name to it } }
            .sortedWith(compareBy({ it.first }, { it.second })).map { it.second }

private fun property(property: KmProperty, outer: Types): String {
    val types = outer + property.typeParameters
    val receiver = property.receiverParameterType?.let { types.name(it) + "." }.orEmpty()
    return "${if (property.isVar) "var" else "val"} $receiver${property.name}: ${types.name(property.returnType)}"
}

private fun function(type: JavaClass, function: KmFunction, outer: Types): String? {
    val jvm = checkNotNull(function.signature)
    val annotations = type.methods.filter { it.name == jvm.name && it.descriptor == jvm.descriptor }
        .flatMap { it.annotations }.filter { it.rawType.simpleName in PROMISED_ANNOTATIONS }.map(::mark).sorted()
    // Inline functions copy calls of published members into users' code.
    if (function.visibility !in VISIBLE && "PublishedApi" !in annotations) return null
    val types = outer + function.typeParameters
    val receiver = function.receiverParameterType?.let { types.name(it) + "." }.orEmpty()
    val words = annotations.map { "@$it" } + listOfNotNull(
        "inline".takeIf { function.isInline },
        "suspend".takeIf { function.isSuspend },
        "fun",
        types.declare(function.typeParameters).ifEmpty { null },
        "$receiver${function.name}${types.parameters(function.valueParameters)}: ${types.name(function.returnType)}",
        "// ${jvm.name}".takeIf { jvm.name != function.name },
    )
    return words.joinToString(" ")
}

/** A deprecation beyond a warning stops callers compiling, so it shows its level and alters the line. */
private fun mark(annotation: JavaAnnotation<*>): String {
    val level = (annotation.get("level").orElse(null) as? JavaEnumConstant)?.name()
    return annotation.rawType.simpleName + if (level == null || level == "WARNING") "" else "($level)"
}

/** Names types, given the type parameters in scope. */
private class Types(private val scope: List<KmTypeParameter> = emptyList()) {
    operator fun plus(inner: List<KmTypeParameter>) = Types(scope + inner)

    fun declare(parameters: List<KmTypeParameter>) = brackets(
        parameters.map { each ->
            (if (each.isReified) "reified " else "") + variance(each.variance) + each.name +
                each.upperBounds.joinToString("") { " : " + name(it) }
        },
    )

    fun parameters(parameters: List<KmValueParameter>) = parameters.joinToString(prefix = "(", postfix = ")") {
        (if (it.varargElementType != null) "vararg " else "") + "${it.name}: ${name(it.varargElementType ?: it.type)}" +
            if (it.declaresDefaultValue) " = …" else ""
    }

    fun name(type: KmType): String {
        val base = when (val classifier = type.classifier) {
            is KmClassifier.Class -> classifier.name.substringAfterLast('/')
            is KmClassifier.TypeAlias -> classifier.name.substringAfterLast('/')
            is KmClassifier.TypeParameter -> scope.last { it.id == classifier.id }.name
        }
        val arguments = type.arguments.map { (variance, argument) ->
            argument?.let { variance(variance) + name(it) } ?: "*"
        }
        val suffix = if (type.isDefinitelyNonNull) " & Any" else "?".takeIf { type.isNullable }.orEmpty()
        if (!base.matches(FUNCTION)) return base + brackets(arguments) + suffix
        return if (suffix.isEmpty()) lambda(type, arguments) else "(${lambda(type, arguments)})$suffix"
    }

    /** A suspend function is stored with a last parameter `Continuation<R>`, and a receiver as the first. */
    private fun lambda(type: KmType, arguments: List<String>): String {
        val marks = type.annotations.map { it.className.substringAfterLast('/') }
        val inputs = arguments.dropLast(if (type.isSuspend) 2 else 1)
        val result = arguments[inputs.size].let {
            if (type.isSuspend) it.removeSurrounding("Continuation<", ">") else it
        }
        val receivers = if ("ExtensionFunctionType" in marks) 1 else 0
        return marks.filter { it in PROMISED_ANNOTATIONS }.joinToString("") { "@$it " } +
            (if (type.isSuspend) "suspend " else "") + inputs.take(receivers).joinToString("") { "$it." } +
            "(${inputs.drop(receivers).joinToString()}) -> $result"
    }

    private fun variance(variance: KmVariance?) = when (variance) {
        KmVariance.IN -> "in "
        KmVariance.OUT -> "out "
        KmVariance.INVARIANT, null -> ""
    }

    private fun brackets(items: List<String>) = if (items.isEmpty()) "" else items.joinToString(", ", "<", ">")
}
