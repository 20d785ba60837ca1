export * from '../../guide/config/lenient-yaml';
