// Things to try: misspell "contact", hover over a path, or type "* extension[" in the profile.

Extension: NightContact
Id: night-contact
Title: "Night Contact"
Description: "When a contact may be called during the night."
Context: Patient.contact
* extension contains allowed 1..1 and until 0..1
* extension[allowed].value[x] only boolean
* extension[until].value[x] only time

Profile: SleepPatient
Parent: Patient
Id: sleep-patient
Title: "Sleep Patient"
Description: "A person who takes part in a sleep study."
* name 1..* MS
  * family 1..1 MS
* birthDate 1..1 MS
* contact.extension contains NightContact named night 0..1 MS

Instance: ExamplePatient
InstanceOf: SleepPatient
Usage: #example
* name.family = "Example"
* birthDate = 1984-03-09
* contact
  * name.text = "Next of kin"
  * extension[night].extension[allowed].valueBoolean = true
