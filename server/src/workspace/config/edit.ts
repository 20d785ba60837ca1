export * from '../../guide/config/edit';
