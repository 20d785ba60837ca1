// Which of FHIR's own types have invariants whose keys start so, in any release. To search them all would load them all.

const HOLDERS = new Map(
  `act:Account adf:ActivityDefinition age:Age ait:AllergyIntolerance
  apd:AdministrableProductDefinition app:Appointment apr:AppointmentResponse att:Attachment
  av:Availability bdl:Bundle bdystr:ServiceRequest ces:CoverageEligibilityResponse
  cid:ChargeItemDefinition cmd:ConceptMap cmp:Composition cnl:ActivityDefinition cnt:Count
  cod:Coding con:Condition cpb:CapabilityStatement cpd:CompartmentDefinition cpl:CarePlan
  cpt:ContactPoint csd:CodeSystem ctm:CareTeam cud:ClinicalUseDefinition dev:Device
  dgr:DiagnosticReport dis:Distance docRef:DocumentReference dom:DomainResource dos:Dosage
  drq:DataRequirement drt:Duration ees:EffectEvidenceSynthesis eld:ElementDefinition ele:Element
  enc:Encounter esc:ExampleScenario evd:EventDefinition evi:Evidence evv:EvidenceVariable
  exp:Expression exs:ExampleScenario ext:Extension fhs:FamilyMemberHistory gdf:GraphDefinition
  gol:Goal grp:Group ident:Identifier ig:ImplementationGuide imm:Immunization
  imr:ImmunizationRecommendation ing:Ingredient inv:Parameters,Task,TestReport,RatioRange
  ipn:InsurancePlan lib:Library lnk:Linkage lst:List mad:MedicationAdministration
  md:MessageDefinition mdd:MedicationDispense mea:Measure mrp:MeasureReport msd:MessageDefinition
  msq:MolecularSequence nor:NutritionOrder nsd:NamingSystem obd:ObservationDefinition
  obs:Observation opd:OperationDefinition org:Organization,OrganizationAffiliation pat:Patient
  pdf:PlanDefinition per:Period pld:PlanDefinition,RequestOrchestration ppc:Consent prc:Procedure
  prov:Provenance prr:ServiceRequest qrs:QuestionnaireResponse qty:Quantity que:Questionnaire
  ras:RiskAssessment rat:Ratio ratrng:RatioRange red:ResearchElementDefinition ref:Reference
  rng:Range rqg:RequestGroup,RequestOrchestration rsd:ResearchDefinition rvs:RiskEvidenceSynthesis
  scr:Subscription sdd:SampledData sdf:StructureDefinition sev:AuditEvent smp:StructureMap
  spd:SearchParameter sst:SubscriptionStatus tcp:TerminologyCapabilities tim:Timing
  trd:TriggerDefinition tsk:Task tst:TestScript txt:Narrative vsd:ValueSet`
    .split(/\s+/)
    .map((row) => row.split(':'))
    .map(([prefix, types]) => [prefix, types.split(',')]),
);

/** The types that may have an invariant with this key. */
export function coreTypesWithKey(key: string): readonly string[] {
  return HOLDERS.get(key.replace(/-[^-]*$/, '')) ?? [];
}
