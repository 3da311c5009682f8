import kafkajs from 'kafkajs';

const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

/** Allows the user `app` an operation on all resources whose names start so. */
export const grant = (resource, resourceName, operation) => ({
  resourceType: AclResourceTypes[resource],
  resourceName,
  resourcePatternType: ResourcePatternTypes.PREFIXED,
  principal: 'User:app',
  host: '*',
  operation: AclOperationTypes[operation],
  permissionType: AclPermissionTypes.ALLOW,
});
