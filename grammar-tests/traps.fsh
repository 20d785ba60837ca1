// SYNTAX TEST "source.fsh" "text that looks like something else"

Profile: Traps
Description: """
  A lone " quote
//         ^^^^^ string.quoted.triple.fsh
  * name 1..1
//       ^^^^ string.quoted.triple.fsh - constant.numeric.cardinality.fsh
  """
* name 1..1
//     ^^^^ constant.numeric.cardinality.fsh - string.quoted.triple.fsh string.quoted.double.fsh
* codes from system S where display regex /it's "a\/b/ and code = #a
//^^^^^ keyword.control.rule.fsh
//                                        ^^^^^^^^^^^^ string.regexp.fsh
//                                                     ^^^ keyword.control.rule.fsh
* component contains order 0..1 and android 0..1 and or-else 0..1
//                   ^^^^^ - keyword.control.rule.fsh
//                              ^^^ keyword.control.rule.fsh
//                                  ^^^^^^^ - keyword.control.rule.fsh
//                                                   ^^^^^^^ - keyword.control.rule.fsh
* subject only Reference(organization or andrology)
//                       ^^^^^^^^^^^^ entity.name.type.fsh - keyword.control.rule.fsh
//                                       ^^^^^^^^^ entity.name.type.fsh - keyword.control.rule.fsh
* system = "a\\" // b
//^^^^^^ variable.other.property.fsh - keyword.control.rule.fsh
//               ^^^^ comment.line.double-slash.fsh
* exclude = true
//^^^^^^^ variable.other.property.fsh - keyword.control.rule.fsh
* contains 0..1
//^^^^^^^^ variable.other.property.fsh - keyword.control.rule.fsh
* url = http://example.org/*/a//b
//                        ^^^^^^^ - comment.block.fsh comment.line.double-slash.fsh
* code = #it's
//       ^^^^^ variable.other.enummember.fsh
* code = http://example.org/a#b#c
//                          ^^^ entity.name.namespace.fsh
//                             ^^ variable.other.enummember.fsh
* value only MSH or Dosage
//           ^^^ - storage.modifier.flag.fsh
//                  ^^^^^^ - storage.modifier.flag.fsh
