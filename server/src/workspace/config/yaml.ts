export * from '../../guide/config/yaml';
