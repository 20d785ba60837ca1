// SYNTAX TEST "source.fsh" "rule sets and their arguments"

RuleSet: Named(path, text)
//       ^^^^^ entity.name.function.fsh
//             ^^^^ variable.parameter.fsh
//                   ^^^^ variable.parameter.fsh
* {path}.code = #{text} "The { text }"
//^^^^^^ variable.parameter.fsh
//       ^^^^ variable.other.property.fsh
//               ^^^^^^ variable.parameter.fsh
//                           ^^^^^^^^ string.quoted.double.fsh variable.parameter.fsh
* component[{path}] {min}..1
//          ^^^^^^ variable.parameter.fsh
//                  ^^^^^ variable.parameter.fsh
* insert Other({text})
//             ^^^^^^ variable.parameter.fsh
Profile: User
* ^title = "{text}"
//          ^^^^^^ - variable.parameter.fsh
* name insert Plain
//^^^^ variable.other.property.fsh
//     ^^^^^^ keyword.control.rule.fsh
//            ^^^^^ entity.name.function.fsh
* insert Named(a\, b, "c \) // d) // e
//              ^^ constant.character.escape.fsh
//                  ^ punctuation.separator.comma.fsh
//                       ^^ constant.character.escape.fsh
//                          ^^^^ string.unquoted.argument.fsh
//                                ^^^^ comment.line.double-slash.fsh - string.unquoted.argument.fsh
* insert Named(a, b\\) // e
//                 ^^ constant.character.escape.fsh
//                     ^^^^ comment.line.double-slash.fsh - string.unquoted.argument.fsh
* insert Named(
    [[f(a, b[0])]], c)
//  ^^ constant.character.escape.brackets.fsh
//       ^ string.unquoted.argument.fsh - punctuation.separator.comma.fsh
//              ^^ constant.character.escape.brackets.fsh
//                  ^ string.unquoted.argument.fsh
* name 1..1
//     ^^^^ constant.numeric.cardinality.fsh - string.unquoted.argument.fsh
