export * from '../../guide/config/fhir-version';
