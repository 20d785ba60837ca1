Alias: $ucum = http://unitsofmeasure.org

CodeSystem: SleepCodes
Id: sleep-codes
Title: "Sleep Codes"
Description: "What a sleep study measures."
* ^caseSensitive = true
* #night "Night of sleep"
* #stage "Sleep stage"
  * #light "Light sleep"
  * #deep "Deep sleep"
  * #rem "REM sleep"

ValueSet: SleepStages
Id: sleep-stages
Title: "Sleep Stages"
Description: "The stages of sleep."
* include codes from system SleepCodes where concept descendent-of #stage

RuleSet: Stage(stage)
* component[{stage}].code = SleepCodes#{stage}
* component[{stage}].value[x] only Quantity

Invariant: sleep-1
Description: "A night has a total or at least one stage."
Expression: "value.exists() or component.exists()"
Severity: #error

Profile: SleepNight
Parent: Observation
Id: sleep-night
Title: "Night of Sleep"
Description: "The time asleep in one night, by stage."
* obeys sleep-1
* code = SleepCodes#night
* subject 1..1 MS
* subject only Reference(SleepPatient)
* value[x] only Quantity
* component ^slicing.discriminator.type = #pattern
* component ^slicing.discriminator.path = "code"
* component ^slicing.rules = #open
* component.code from SleepStages (required)
* component contains deep 0..1 MS and rem 0..1 MS
* insert Stage(deep)
* insert Stage(rem)

Instance: ExampleNight
InstanceOf: SleepNight
Usage: #example
* status = #final
* subject = Reference(ExamplePatient)
* valueQuantity = 7.5 'h'
* component[deep].valueQuantity = 95 $ucum#min
* component[rem].valueQuantity = 110 $ucum#min
