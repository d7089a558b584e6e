# Differences from detekt's defaults. Layout is left to ktlint.
complexity:
  LongParameterList:
    ignoreDefaultParameters: true # A composable takes its slots as named, optional parameters.
  TooManyFunctions:
    active: false # An options class has one function per option.

exceptions:
  TooGenericExceptionCaught:
    active: false # Whatever a producer throws becomes a state.

naming:
  FunctionNaming:
    ignoreAnnotated: [Composable]

style:
  MagicNumber:
    active: false # 300.milliseconds needs no name.
  MaxLineLength:
    active: false
  ReturnCount:
    excludeGuardClauses: true
