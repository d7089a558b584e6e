package dev.asyncstate.checks.android;

import com.android.tools.r8.Diagnostic;
import com.android.tools.r8.DiagnosticsHandler;
import com.android.tools.r8.diagnostic.DefinitionContext;
import com.android.tools.r8.diagnostic.MissingDefinitionInfo;
import com.android.tools.r8.diagnostic.MissingDefinitionsDiagnostic;
import com.android.tools.r8.references.ClassReference;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** What D8 or R8 had to say. */
final class Findings implements DiagnosticsHandler {
  final List<String> errors = new CopyOnWriteArrayList<>();
  final List<String> warnings = new CopyOnWriteArrayList<>();

  private final List<MissingDefinitionInfo> missing = new CopyOnWriteArrayList<>();

  /** Returns the classes that R8 missed, leaving out those that only the platform refers to. */
  List<String> missingClasses(Set<String> platform) {
    return missing.stream()
        .filter(
            info ->
                info.getReferencedFromContexts().stream()
                    .anyMatch(context -> !platform.contains(holder(context).getDescriptor())))
        .map(info -> info.asMissingClass().getClassReference().getTypeName())
        .toList();
  }

  private static ClassReference holder(DefinitionContext context) {
    if (context.isFieldContext()) {
      return context.asFieldContext().getFieldReference().getHolderClass();
    }
    return context.isMethodContext()
        ? context.asMethodContext().getMethodReference().getHolderClass()
        : context.asClassContext().getClassReference();
  }

  @Override
  public void error(Diagnostic error) {
    errors.add(error.getDiagnosticMessage());
  }

  @Override
  public void warning(Diagnostic warning) {
    warnings.add(warning.getDiagnosticMessage());
    if (warning instanceof MissingDefinitionsDiagnostic definitions) {
      missing.addAll(definitions.getMissingDefinitions());
    }
  }

  @Override
  public void info(Diagnostic info) {}
}
