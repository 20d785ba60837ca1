export * from '../files/decode';
