export * from '../../guide/config/codes';
