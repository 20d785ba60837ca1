export * from '../../guide/config/properties';
