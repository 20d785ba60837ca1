// SYNTAX TEST "source.fsh" "rules and values"

Profile: Rules
* name 1..* MS SU ?! TU N D
// <- keyword.other.star.fsh
//^^^^ variable.other.property.fsh
//     ^^^^ constant.numeric.cardinality.fsh
//          ^^ storage.modifier.flag.fsh
//             ^^ storage.modifier.flag.fsh
//                ^^ storage.modifier.flag.fsh
//                   ^^ storage.modifier.flag.fsh
//                      ^ storage.modifier.flag.fsh
//                        ^ storage.modifier.flag.fsh
  * given ..1
//  ^^^^^ variable.other.property.fsh
//        ^^^ constant.numeric.cardinality.fsh
* extension contains $a named first 0..1 and
//          ^^^^^^^^ keyword.control.rule.fsh
//                   ^^ variable.other.constant.alias.fsh
//                      ^^^^^ keyword.control.rule.fsh
//                            ^^^^^ entity.name.tag.slice.fsh
//                                       ^^^ keyword.control.rule.fsh
    second 1..
//         ^^^ constant.numeric.cardinality.fsh
* value[x] only Quantity or Reference(Patient or Group)
//^^^^^^^^ variable.other.property.fsh - entity.name.tag.slice.fsh
//         ^^^^ keyword.control.rule.fsh
//                       ^^ keyword.control.rule.fsh
//                          ^^^^^^^^^ support.function.fsh
//                                    ^^^^^^^ entity.name.type.fsh
//                                            ^^ keyword.control.rule.fsh
//                                               ^^^^^ entity.name.type.fsh
* code from http://example.org/vs ( required )
//     ^^^^ keyword.control.rule.fsh
//          ^^^^^^^^^^^^^^^^^^^^^ string.unquoted.url.fsh
//                                ^^^^^^^^^^^^ storage.modifier.strength.fsh
* obeys a-1
//^^^^^ keyword.control.rule.fsh
* component[low] ^slicing.discriminator[+].type = #value
//          ^^^ entity.name.tag.slice.fsh
//               ^ keyword.other.caret.fsh
//                ^^^^^^^ entity.other.attribute-name.fsh
//                                      ^ keyword.operator.soft-index.fsh
//                                              ^ keyword.operator.assignment.fsh
//                                                ^^^^^^ variable.other.enummember.fsh
* extension[http://example.org/a.value[x]][0].url MS
//          ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ entity.name.tag.slice.fsh
//                                         ^ constant.numeric.index.fsh
//                                            ^^^ variable.other.property.fsh - entity.name.tag.slice.fsh
//                                                ^^ storage.modifier.flag.fsh
* code = $sct#123 "A \"b\"" (exactly)
//       ^^^^ variable.other.constant.alias.fsh
//           ^^^^ variable.other.enummember.fsh
//                   ^^ constant.character.escape.fsh
//                          ^^^^^^^^^ storage.modifier.strength.fsh
* #"two words" "Display"
//^^^^^^^^^^^^ variable.other.enummember.fsh
//              ^^^^^^^ string.quoted.double.fsh
* date = 2024-02-29T10:00:00+01:00
//       ^^^^^^^^^^^^^^^^^^^^^^^^^ constant.numeric.date.fsh
* time = 10:30:00
//       ^^^^^^^^ constant.numeric.time.fsh
* active = true
//         ^^^^ constant.language.boolean.fsh
* ratio = -1.5e3 'mg' : 1 '{dose}'
//        ^^^^^^ constant.numeric.fsh
//               ^^^^ string.quoted.single.unit.fsh
//                    ^ keyword.operator.ratio.fsh
//                         ^^^^^^ - variable.parameter.fsh
* include codes from system $sct and valueset V where concept is-a #1
//^^^^^^^ keyword.control.rule.fsh
//        ^^^^^ keyword.control.rule.fsh
//              ^^^^ keyword.control.rule.fsh
//                   ^^^^^^ keyword.control.rule.fsh
//                               ^^^ keyword.control.rule.fsh
//                                   ^^^^^^^^ keyword.control.rule.fsh
//                                              ^^^^^ keyword.control.rule.fsh
//                                                            ^^^^ keyword.operator.word.filter.fsh
* exclude $sct#1
//^^^^^^^ keyword.control.rule.fsh
//            ^^ variable.other.enummember.fsh
* part 0..* contentReference #A.part "Part"
//          ^^^^^^^^^^^^^^^^ keyword.control.rule.fsh
//                           ^^^^^^^ entity.name.type.fsh
* -> "PID"
//^^ keyword.operator.mapping.fsh
