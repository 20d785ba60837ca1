export * from '../../guide/config/configuration';
