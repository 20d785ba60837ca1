canonical: http://example.org/fhir/sleep
fhirVersion: 4.0.1
version: 0.1.0
status: draft
FSHOnly: true
