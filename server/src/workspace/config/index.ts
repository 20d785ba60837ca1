export * from '../../guide/config/index';
