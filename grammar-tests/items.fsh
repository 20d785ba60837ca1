// SYNTAX TEST "source.fsh" "items and their keywords"

Alias: $sct = http://snomed.info/sct // terms
// <----- keyword.control.item.fsh
//     ^^^^ variable.other.constant.alias.fsh
//            ^^^^^^^^^^^^^^^^^^^^^^ string.unquoted.url.fsh - comment.line.double-slash.fsh
//                                   ^^^^^^^^ comment.line.double-slash.fsh
Profile: Some-Name
// <------- keyword.control.item.fsh
//       ^^^^^^^^^ entity.name.type.fsh
Extension: Some-Name
// <--------- keyword.control.item.fsh
//         ^^^^^^^^^ entity.name.type.fsh
Logical: Some-Name
// <------- keyword.control.item.fsh
//       ^^^^^^^^^ entity.name.type.fsh
Resource: Some-Name
// <-------- keyword.control.item.fsh
//        ^^^^^^^^^ entity.name.type.fsh
Instance: Some-Name
// <-------- keyword.control.item.fsh
//        ^^^^^^^^^ entity.name.type.fsh
Invariant: Some-Name
// <--------- keyword.control.item.fsh
//         ^^^^^^^^^ entity.name.type.fsh
ValueSet: Some-Name
// <-------- keyword.control.item.fsh
//        ^^^^^^^^^ entity.name.type.fsh
CodeSystem: Some-Name
// <---------- keyword.control.item.fsh
//          ^^^^^^^^^ entity.name.type.fsh
Mapping: Some-Name
// <------- keyword.control.item.fsh
//       ^^^^^^^^^ entity.name.type.fsh
RuleSet: Common
// <------- keyword.control.item.fsh
//       ^^^^^^ entity.name.function.fsh
Parent : Patient
// <------ keyword.other.metadata.fsh
//       ^^^^^^^ entity.name.type.fsh
InstanceOf : Patient
// <---------- keyword.other.metadata.fsh
//           ^^^^^^^ entity.name.type.fsh
Source : Patient
// <------ keyword.other.metadata.fsh
//       ^^^^^^^ entity.name.type.fsh
Id: a-b
// <-- keyword.other.metadata.fsh
//  ^^^ string.unquoted.id.fsh
Title: "Profile: x"
// <----- keyword.other.metadata.fsh
//      ^^^^^^^ string.quoted.double.fsh - keyword.control.item.fsh
Description: "Profile: x"
// <----------- keyword.other.metadata.fsh
//            ^^^^^^^ string.quoted.double.fsh - keyword.control.item.fsh
Expression: "Profile: x"
// <---------- keyword.other.metadata.fsh
//           ^^^^^^^ string.quoted.double.fsh - keyword.control.item.fsh
XPath: "Profile: x"
// <----- keyword.other.metadata.fsh
//      ^^^^^^^ string.quoted.double.fsh - keyword.control.item.fsh
Target: "Profile: x"
// <------ keyword.other.metadata.fsh
//       ^^^^^^^ string.quoted.double.fsh - keyword.control.item.fsh
Severity: #error
// <-------- keyword.other.metadata.fsh
//        ^^^^^^ variable.other.enummember.fsh
Usage: #example
// <----- keyword.other.metadata.fsh
//     ^^^^^^^^ variable.other.enummember.fsh
Context: Patient.contact,"a, b" ,
// <------- keyword.other.metadata.fsh
//       ^^^^^^^^^^^^^^^ entity.name.type.context.fsh
//                      ^ punctuation.separator.comma.fsh
//                        ^^^^ string.quoted.double.fsh
    http://example.org/a#b.c
//  ^^^^^^^^^^^^^^^^^^^^^^^^ entity.name.type.context.fsh
Characteristics: #has-size, #can-bind
// <--------------- keyword.other.metadata.fsh
//               ^^^^^^^^^ variable.other.enummember.fsh
//                        ^ punctuation.separator.comma.fsh
//                          ^^^^^^^^^ variable.other.enummember.fsh
* size 0..1 integer "Size"
//^^^^ variable.other.property.fsh
/* Profile: Hidden
* name 1..1 */ Profile: Shown
//^^^^^^^^^ comment.block.fsh
//                      ^^^^^ entity.name.type.fsh
